"""From files as they come to one record for each station."""
