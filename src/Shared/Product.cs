using System.Reflection;

namespace NeuroML;

/// <summary>Facts about NeuroML itself, which results and pages quote. All its assemblies have the same version.</summary>
internal static class Product
{
    public const string Disclaimer = "NeuroML is a research tool, not a medical device.";

    public static string Version { get; } = VersionOf(typeof(Product));

    /// <summary>Returns the version of the assembly that holds a type, without the commit's hash.</summary>
    public static string VersionOf(Type type) =>
        type.Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];
}
