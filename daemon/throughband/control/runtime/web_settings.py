"""The `[web]` part of the settings."""

from pathlib import Path

from pydantic import BaseModel, ConfigDict, Field, IPvAnyNetwork


class WebSettings(BaseModel):
    """docs/console.md describes each of these."""

    model_config = ConfigDict(extra="forbid", frozen=True, hide_input_in_errors=True, allow_inf_nan=False)

    host: str = Field(default="127.0.0.1", min_length=1)
    port: int = Field(default=8480, ge=0, le=65535)
    tls_certificate: Path | None = None
    tls_key: Path | None = None
    trusted_proxies: tuple[IPvAnyNetwork, ...] = ()
    allowed_hosts: tuple[str, ...] = ()
    session_hours: float = Field(default=12, gt=0, le=8784)
    viewer_session_hours: float = Field(default=720, gt=0, le=8784)
    upload_limit_mb: int = Field(default=50, ge=1, le=50)
    map_folder: Path | None = None
