using System.Collections.Concurrent;

namespace NeuroML;

/// <summary>What errors and warnings call the parameters that would cure them.</summary>
/// <remarks>
/// By default a message names a parameter as C# does, for example <c>CohortOptions.LabelColumn</c>. A program whose users never see the
/// C# gives its own names once, when it starts. The command line names its flags in this way.
/// </remarks>
public static class ParameterNames
{
    private static readonly ConcurrentDictionary<string, string> Names = new();

    /// <summary>Makes all later messages of this process call a parameter by another name.</summary>
    /// <param name="parameter">The parameter as the default message gives it, without the backticks.</param>
    /// <param name="name">The name that your users know, such as <c>--label</c>.</param>
    public static void Rename(string parameter, string name) => Names[parameter] = name;

    /// <summary>Returns the name of a parameter as it stands in a message.</summary>
    public static string Of(string parameter) => Names.GetValueOrDefault(parameter) ?? $"`{parameter}`";
}
