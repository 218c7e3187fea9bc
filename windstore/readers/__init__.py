"""Files in; SI units, UTC and what the file says of the station out."""
