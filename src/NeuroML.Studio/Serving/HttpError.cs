namespace NeuroML.Studio;

/// <summary>Ends a request with an HTTP status and a message for the client.</summary>
internal sealed class HttpError(int status, string message) : Exception(message)
{
    public int Status => status;
}
