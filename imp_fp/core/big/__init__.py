"""Big steps: rules as generators (rules.py), and all that is read off them (driver.py)."""
