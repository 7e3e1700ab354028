"""This package reads XLSX, XLS and ODS workbooks into grids."""
