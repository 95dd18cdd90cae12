using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace NeuroML.Studio;

/// <summary>Which recording a request is about.</summary>
internal sealed record RecordingQuery(
    [FromQuery(Name = "file")][property: Description("A path in the folder, or what an upload returned.")] string File,
    [FromQuery(Name = "sample_rate")][property: Description(RecordingQuery.RateSummary)] double? SampleRate,
    [FromQuery(Name = "channels")][property: Description(RecordingQuery.ChannelsSummary)] string? Channels
)
{
    public const string RateSummary = "In Hz, for a file that states none.";
    public const string ChannelsSummary = "Names with spaces between, for a file that gives none.";
}

/// <summary>The stretch that is looked at.</summary>
internal sealed record WindowQuery(
    [FromQuery(Name = "start")][property: Description("Seconds from the file's first sample.")] double Start = 0,
    [FromQuery(Name = "seconds")][property: Description("Its length, from 0.1 to 300.")] double Seconds = 10
)
{
    public const double MostSeconds = 300;

    public void Check()
    {
        if (!(Start is >= 0 and < 1e9 && Seconds is >= 0.1 and <= MostSeconds))
        {
            throw new InvalidInputException(
                Say($"`start` must be at least 0 and `seconds` from 0.1 to {MostSeconds}. They are {Start} and {Seconds}.")
            );
        }
    }
}

/// <summary>What to score with, and which part.</summary>
internal sealed record ScoringQuery(
    [FromQuery(Name = "model")]
    [property: Description("A model's .zip in the folder. It may be repeated, and left out if the folder holds just one.")]
        string[]? Models,
    [FromQuery(Name = "meta")]
    [property: Description("NAME=VALUE, for a model that reads metadata. It may be repeated.")]
        string[]? Metadata,
    [FromQuery(Name = "start")][property: Description("Seconds from the file's first sample. By default, the beginning.")] double? Start,
    [FromQuery(Name = "stop")][property: Description("Likewise. By default, the end.")] double? Stop
);
