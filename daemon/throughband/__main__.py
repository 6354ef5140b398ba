from throughband.cli.main import main

main()
