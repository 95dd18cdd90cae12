namespace NeuroML;

/// <summary>
/// The exception for an invalid file, table, option or pipeline. The message names the input, the cause and the cure, and is fit to show
/// to a user.
/// </summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Creates the exception, optionally with the error that revealed the invalid input.</summary>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
