namespace NeuroML.Studio;

/// <summary>A request that is not served, with its HTTP status.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status => status;
}
