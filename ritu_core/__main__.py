from ritu_core._cli.main import main

main()
