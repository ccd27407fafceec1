"""Convert, check, calibrate and evaluate, each written once for the command and for Python."""
