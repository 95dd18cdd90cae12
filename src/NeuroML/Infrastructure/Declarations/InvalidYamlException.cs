using YamlDotNet.RepresentationModel;

namespace NeuroML;

/// <summary>
/// A fault at one line of a pipeline file. Whoever knows the file's name turns it into an <see cref="InvalidInputException"/>.
/// </summary>
internal sealed class InvalidYamlException(long line, string message) : Exception(message)
{
    public InvalidYamlException(YamlNode node, string message)
        : this(node.Start.Line, message) { }

    public long Line { get; } = line;
}
