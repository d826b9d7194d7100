"""Small steps: rules as values (rules.py), and all that is read off them (driver.py)."""
