"""Models of radiation, of its diffuse part, and of reference evapotranspiration."""
