namespace MatchingService.Core;

/// <summary>
/// Input that cannot be used, found too deep in a reader to be returned. The message is shown to the user as it is:
/// the command line exits with 2, and the service answers 422.
/// </summary>
internal class BadInputException(string message, Exception? cause = null) : Exception(message, cause);
