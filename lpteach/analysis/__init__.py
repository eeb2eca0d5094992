"""What follows from a solved problem: duality, sensitivity, what-if, parameters, geometry."""
