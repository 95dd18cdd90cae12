namespace NeuroML;

internal static class Product
{
    public const string Disclaimer = "NeuroML is a research tool, not a medical device.";

    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
