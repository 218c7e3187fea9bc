"""Air density, shear, sectors and yield."""
