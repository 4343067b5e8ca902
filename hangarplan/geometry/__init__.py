"""The solvers' geometry: no-fit polygons, slices, tow clearance and the aircraft catalogue."""
