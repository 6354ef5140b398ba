"""What can go wrong between an adapter and its controller."""


class AdapterError(Exception):
    """A controller did not do what was asked. The text never holds a secret."""

    def __init__(self, controller: str, cause: str, *, may_have_landed: bool = False) -> None:
        super().__init__(f"{controller}: {cause}")
        self.controller = controller
        self.cause = cause
        self.may_have_landed = may_have_landed
        """True where a write may have changed the controller in spite of the error."""


class UnreachableError(AdapterError):
    """No answer came in time, or there is no connection."""


class RejectedError(AdapterError):
    """The controller answered, and refused or ignored the request."""


class BusyError(AdapterError):
    """Another manager holds the controller's database."""


class ProtocolError(AdapterError):
    """The answer was garbage, cut short or of the wrong type."""


class ConfigurationError(AdapterError):
    """The address, options, credentials or register map cannot work, or cannot express the timing."""


class FencedError(AdapterError):
    """This process has no right to write to the controller, so nothing was sent."""
