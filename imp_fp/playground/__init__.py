"""A static page that runs this library in the browser, on Pyodide."""
