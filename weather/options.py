"""What a user can say about a weather file that the file itself leaves out or gets wrong."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class WeatherOptions(BaseModel):
    """Each is a keyword of `load_weather`, a key of a case's `[weather_options]` and a flag of `cosim weather`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: str | None = Field(default=None, min_length=1, max_length=100)
    latitude: float | None = Field(default=None, ge=-90, le=90)
    longitude: float | None = Field(default=None, ge=-180, le=180)
    timezone: float | None = Field(default=None, ge=-12, le=14)
    elevation_m: float | None = Field(default=None, ge=-500, le=8900)
    stamp: Literal["start", "middle", "end"] | None = None
    year: int | None = Field(default=None, ge=1800, le=2300)
    columns: dict[str, str] | None = None
