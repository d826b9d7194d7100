"""Programs that are made up to try some rules: for their laws, and to tell two sets apart."""
