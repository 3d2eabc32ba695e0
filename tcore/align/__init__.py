"""Give each image the shift, rotation and scale that fit it to the others."""
