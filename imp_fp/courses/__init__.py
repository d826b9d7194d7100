"""One TOML file a course. Nothing else knows them; `imp_fp.course` reads them as it does any."""
