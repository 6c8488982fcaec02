"""Studies: sites × designs × engines, run on local threads or a Dask cluster and stored as they finish."""
