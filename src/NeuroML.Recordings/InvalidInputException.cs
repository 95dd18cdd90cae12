namespace NeuroML;

/// <summary>
/// A fault in a file, table, option or pipeline. The message names it, its cause and the cure, and is fit to show to a user.
/// </summary>
public sealed class InvalidInputException : Exception
{
    /// <summary>Reports a fault, and optionally the error that revealed it.</summary>
    public InvalidInputException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
