"""The errors that a user is meant to read. Each says where, what, and what to do."""


class ThroughbandError(Exception):
    """Something was refused or failed. The command line exits with status 1."""


class InputError(ThroughbandError, ValueError):
    """Bad input or usage. Nothing was changed. The command line exits with status 2."""


class NotFoundError(InputError):
    """A corridor, plan or record of that name does not exist."""


class NoDatabaseError(NotFoundError):
    """The database has not been made yet."""


class ConflictError(ThroughbandError):
    """The request does not fit the corridor's present state: it is busy, paused, or has changed since a preview."""


class StoreError(ThroughbandError):
    """The database cannot be read or written."""
