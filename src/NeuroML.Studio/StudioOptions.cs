using System.Net;

namespace NeuroML.Studio;

/// <summary>Where the studio listens, and whom it answers.</summary>
public sealed record StudioOptions
{
    private const int ShortestToken = 16;

    /// <summary>The default is loopback. Any other address needs a <see cref="Token"/>.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>Up to 65,535. The default, 0, takes a free one.</summary>
    public int Port { get; init; }

    /// <summary>At least 16 characters that every request must show. Null, the default, asks for none.</summary>
    public string? Token { get; init; }

    /// <summary>Names under which it may be reached, beside <c>localhost</c> and its own address.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    /// <summary>The largest upload. The default is 500 MB.</summary>
    public long MostUploadBytes { get; init; } = 500_000_000;

    internal void Check()
    {
        string? fault =
            Port is < 0 or > IPEndPoint.MaxPort ? Say($"The port must be from 0 to 65,535, and is {Port}.")
            : Token is null && !(IPAddress.IsLoopback(Address) && HostNames.Count == 0)
                ? $"Other machines could reach {(HostNames.Count > 0 ? HostNames[0] : Address)}, so it needs a token. "
                    + $"Give one with {Parameter("StudioOptions.Token")}, or in NEUROML_TOKEN."
            : Token is not null && (Token.Length < ShortestToken || Token.Any(c => c is <= ' ' or > '~'))
                ? Say($"The token must have at least {ShortestToken} characters, in ASCII and without spaces.")
            : MostUploadBytes < 1 ? "The largest upload must be at least one byte."
            : null;
        if (fault is not null)
        {
            throw new InvalidInputException(fault);
        }
    }
}
