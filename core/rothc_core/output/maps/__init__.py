"""Running a map from its layers to a folder of results. These modules need rasterio."""
