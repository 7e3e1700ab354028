"""What people type, wherever they type it: numbers with units, and text in any encoding."""
