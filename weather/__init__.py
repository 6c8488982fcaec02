"""Any weather source becomes one checked `WeatherYear`, and from that an EPW."""
