using System.Reflection;

namespace NeuroML;

internal static class Product
{
    public const string Disclaimer = "NeuroML is a research tool, not a medical device.";

    public static string Version { get; } = VersionOf(typeof(Product));

    public static string VersionOf(Type type) =>
        type.Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];
}
