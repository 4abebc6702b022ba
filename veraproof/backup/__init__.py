"""One file that holds an installation, whichever database and storage it uses."""
