"""Settings, from a TOML file, a second one for secrets, and the environment. The later wins."""

import re
import tomllib
from ipaddress import ip_network
from pathlib import Path
from typing import Any, Literal

from platformdirs import user_state_path
from pydantic import BaseModel, ConfigDict, Field, SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, PydanticBaseSettingsSource, SettingsConfigDict, SettingsError

from throughband.control.runtime.web_settings import WebSettings
from throughband.errors import InputError
from throughband_adapters.clocks import LONGEST_JUMP
from throughband_adapters.contract import Credentials


class CredentialSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, hide_input_in_errors=True)

    community: SecretStr | None = None
    user: str | None = None
    auth_key: SecretStr | None = None
    priv_key: SecretStr | None = None
    auth_protocol: str = Credentials.auth_protocol
    priv_protocol: str = Credentials.priv_protocol
    networks: tuple[str, ...] | None = None

    @field_validator("networks", mode="before")
    @classmethod
    def _as_networks(cls, value: Any) -> Any:
        """The environment gives one text."""
        listed = re.findall(r"[^\s,\[\]\"']+", value) if isinstance(value, str) else value
        return [str(ip_network(str(each))) for each in listed] if isinstance(listed, list | tuple) else listed

    def reveal(self) -> Credentials:
        values: dict[str, Any] = {k: v.get_secret_value() if isinstance(v, SecretStr) else v for k, v in self}
        return Credentials(**values)


class Settings(BaseSettings):
    """docs/settings.md describes each of these."""

    model_config = SettingsConfigDict(
        env_prefix="THROUGHBAND_",
        env_nested_delimiter="__",
        frozen=True,
        hide_input_in_errors=True,
        allow_inf_nan=False,
    )

    database_url: SecretStr = Field(
        default_factory=lambda: SecretStr(f"sqlite:///{user_state_path('throughband') / 'throughband.db'}")
    )
    credentials: dict[str, CredentialSettings] = Field(default_factory=dict)
    secrets_file: Path | None = None
    web: WebSettings = Field(default_factory=WebSettings)
    poll_interval: float = Field(default=15, ge=0.1, le=300)
    verify_interval: float = Field(default=120, ge=0)
    silence: float = Field(default=30, ge=0, le=3600)
    stage_ahead: float = Field(default=120, ge=0, le=600)
    confirm_cycles: float = Field(default=6, gt=0, le=100)
    clock_limit: float = Field(default=3, ge=1)
    clock_correction: float = Field(default=0, ge=0, le=LONGEST_JUMP)
    light_samples: int = Field(default=64, ge=0)
    thin_band: float = Field(default=5, ge=0)
    log_folder: Path | None = None
    collect_interval: float = Field(default=60, ge=0.1, le=86_400)
    keep_measures: int = Field(default=90, ge=1, le=3660)
    lease: float = Field(default=15, ge=1, le=300)
    max_requests: int | None = Field(default=None, ge=1)
    sole_daemon: bool = False
    shadow: bool = False
    webhook_url: SecretStr | None = None
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("credentials", mode="before")
    @classmethod
    def _fold_names(cls, value: Any) -> Any:
        """The environment's names arrive in lower case, and must meet the file's."""
        if not isinstance(value, dict) or not all(isinstance(entry, dict) for entry in value.values()):
            return value
        folded: dict[str, dict[str, Any]] = {}
        for name, entry in value.items():
            folded.setdefault(name.lower(), {}).update(entry)
        return folded

    @field_validator("webhook_url")
    @classmethod
    def _is_http(cls, value: SecretStr | None) -> SecretStr | None:
        if value and not value.get_secret_value().startswith(("http://", "https://")):
            raise ValueError("it must start with http:// or https://")
        return value

    @classmethod
    def settings_customise_sources(
        cls,
        settings_cls: type[BaseSettings],
        init_settings: PydanticBaseSettingsSource,
        env_settings: PydanticBaseSettingsSource,
        dotenv_settings: PydanticBaseSettingsSource,
        file_secret_settings: PydanticBaseSettingsSource,
    ) -> tuple[PydanticBaseSettingsSource, ...]:
        return env_settings, init_settings


def load_settings(path: Path | None = None) -> Settings:
    values = _read(path, "--config") if path else {}
    for name in ("secrets_file", "log_folder"):
        if path and isinstance(values.get(name), str):
            values[name] = path.parent / values[name]
    settings = _validate(values, path)
    if secrets := settings.secrets_file:
        return _validate(_overlaid(values, _read(secrets, "secrets_file")), path, secrets)
    return settings


def _read(path: Path, named_by: str) -> dict[str, Any]:
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: the settings cannot be read ({error.strerror}). Check {named_by}.") from None
    except ValueError as error:
        cause = "it is not UTF-8 text" if isinstance(error, UnicodeError) else error
        raise InputError(f"{path}: the settings are not valid TOML: {cause}.") from None
    if unknown := set(values) - set(Settings.model_fields):
        raise InputError(f"{path}: there is no setting '{min(unknown)}'. Use: {', '.join(Settings.model_fields)}.")
    return values


def _overlaid(under: dict[str, Any], over: dict[str, Any]) -> dict[str, Any]:
    both = {key for key in over if isinstance(over[key], dict) and isinstance(under.get(key), dict)}
    return under | over | {key: _overlaid(under[key], over[key]) for key in both}


def _validate(values: dict[str, Any], *files: Path | None) -> Settings:
    try:
        return Settings(**values)
    except SettingsError as error:
        raise InputError(f"the environment: {error}. Join nested names with __.") from None
    except ValidationError as error:
        first = error.errors()[0]
        place = [str(part) for part in first["loc"]]
        where = "".join(f"{file} or " for file in files if file)
        raise InputError(
            f"setting {'.'.join(place)}: {first['msg']}. Correct it in {where}THROUGHBAND_{'__'.join(place).upper()}."
        ) from None
