"""`python -m imp_fp`"""

from imp_fp.cli.main import main

if __name__ == "__main__":
    main()
