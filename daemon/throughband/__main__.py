from throughband.cli.main import main

if __name__ == "__main__":  # Worker processes load this file too.
    main()
