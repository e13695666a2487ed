"""Reading and writing GeoTIFF and NetCDF. All modules here but `extra` and `names` need rasterio."""
