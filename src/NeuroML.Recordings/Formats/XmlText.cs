using System.Numerics;
using System.Xml;
using System.Xml.Linq;

namespace NeuroML.Recordings;

/// <summary>Reads the XML within and beside recordings. It ignores namespaces, and never follows a DTD or an entity.</summary>
internal static class XmlText
{
    // Recorders nest about eight levels deep. Far deeper nesting would overflow the stack when an element's text is gathered.
    private const int MaxDepth = 64;

    private static readonly XmlReaderSettings Settings = new() { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };

    /// <summary>Returns the root element, or null if the XML is malformed.</summary>
    public static XElement? Parse(byte[] bytes)
    {
        string text = TextDecoding.Decode(bytes, "windows-1252").Text.Trim();
        try
        {
            using XmlReader scan = XmlReader.Create(new StringReader(text), Settings);
            while (scan.Read())
            {
                if (scan.Depth > MaxDepth)
                {
                    return null;
                }
            }

            using XmlReader reader = XmlReader.Create(new StringReader(text), Settings);
            return XElement.Load(reader);
        }
        catch (Exception error) when (error is XmlException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>Returns the elements at the end of a path of names.</summary>
    public static IEnumerable<XElement> All(this XElement? parent, params string[] path)
    {
        IEnumerable<XElement> found = parent is null ? [] : [parent];
        return path.Aggregate(found, (parents, name) => parents.Elements().Where(child => child.Name.LocalName == name));
    }

    /// <summary>Returns the text of the first element at the end of a path, or null if it is absent or blank.</summary>
    public static string? Text(this XElement? parent, params string[] path)
    {
        string? text = parent.All(path).FirstOrDefault()?.Value.Trim();
        return string.IsNullOrEmpty(text) ? null : text;
    }

    public static double? Number(this XElement? parent, params string[] path) => HeaderValues.Number(parent.Text(path));

    /// <summary>Returns the point whose coordinates stand in three child elements, or null if one is missing.</summary>
    public static Vector3? Point(this XElement? parent, string xName, string yName, string zName) =>
        (parent.Number(xName), parent.Number(yName), parent.Number(zName)) is ({ } x, { } y, { } z)
            ? new Vector3((float)x, (float)y, (float)z)
            : null;
}
