"""What a method raises in place of a doubtful number. Messages are sentences for the user."""


class MethodError(ValueError):
    """The method cannot give a sound answer."""


class InvalidInput(MethodError):
    """The input is impossible, such as negative hours."""


class InsufficientData(MethodError):
    """The input is possible, but too thin for this method."""
