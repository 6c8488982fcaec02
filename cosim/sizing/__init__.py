"""The collector area that covers a share of the demand, by equation, by f-Chart and by simulation."""
