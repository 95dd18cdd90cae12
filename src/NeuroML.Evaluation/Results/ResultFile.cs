using System.Text;

namespace NeuroML.Evaluation;

/// <summary>One file of a result's folder.</summary>
/// <param name="Name">Its path within the folder.</param>
/// <param name="Write">Writes its content.</param>
internal sealed record ResultFile(string Name, Action<Stream> Write)
{
    /// <summary>Returns a UTF-8 file whose text is made only when it is written.</summary>
    public static ResultFile OfText(string name, Func<string> text) => new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text())));
}
