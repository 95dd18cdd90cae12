using Microsoft.ML.Runtime;

namespace NeuroML.Studio;

/// <summary>Turns exceptions into what a client may be told.</summary>
/// <param name="options">The limits that messages quote.</param>
/// <param name="hiddenFolders">Folders whose location on the server is cut from messages.</param>
/// <param name="log">Gets the details of any bug.</param>
internal sealed class ErrorMessages(StudioOptions options, string[] hiddenFolders, IChannelProvider log)
{
    public HttpError Explain(Exception error)
    {
        // ML.NET wraps what is thrown on its own threads.
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            if (ExplainKnown(cause) is { } known)
            {
                return new HttpError(known.Status, HideFolders(known.Message));
            }
        }

        using IChannel channel = log.Start("NeuroML");
        channel.Warning(MessageSensitivity.None, "{0}", $"The studio met a bug. Please report it, with what follows. {error}");
        return new HttpError(500, $"This is a bug in NeuroML {Product.Version}. The server's log has the details.");
    }

    public string HideFolders(string message) =>
        hiddenFolders.Aggregate(message, (text, folder) =>
            text.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
        );

    private HttpError? ExplainKnown(Exception error) =>
        error switch
        {
            HttpError known => known,
            InvalidInputException or NoAnswerException => new(422, error.Message),
            BadHttpRequestException { StatusCode: 413 } => new(
                413,
                Say($"The upload is over the limit of {options.MostUploadBytes / 1e6} MB. ")
                    + $"Put the file in the studio's folder, or raise {Parameter("StudioOptions.MostUploadBytes")}."
            ),
            BadHttpRequestException bad => new(bad.StatusCode, $"{bad.Message} /openapi.json describes each parameter."),
            IOException or UnauthorizedAccessException => new(
                503,
                "A file or folder could not be read or written. It may have been moved, or the disk may be full."
            ),
            OutOfMemoryException => new(503, "There is not enough memory. Ask for a shorter stretch, or for windows."),
            _ => null,
        };
}
