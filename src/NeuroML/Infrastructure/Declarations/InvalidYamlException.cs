using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>
/// An error at one line of a pipeline file. The caller that knows the file's name turns it into an <see cref="InvalidInputException"/>.
/// </summary>
internal sealed class InvalidYamlException(long line, string message) : Exception(message)
{
    public InvalidYamlException(YamlNode node, string message)
        : this(node.Start.Line, message) { }

    /// <summary>The line from 1, or 0 if it is unknown.</summary>
    public long Line { get; } = line;
}
