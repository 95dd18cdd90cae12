using System.ComponentModel;
using System.Globalization;
using Microsoft.AspNetCore.Mvc;

namespace NeuroML.Studio;

/// <summary>The page's controls. They stand for the signal stages of a pipeline, and change only what is shown.</summary>
internal sealed record CleaningQuery(
    [FromQuery(Name = "high_pass")][property: Description("The low edge in Hz. By default there is none.")] double? HighPass,
    [FromQuery(Name = "low_pass")][property: Description("The high edge in Hz. By default there is none.")] double? LowPass,
    [FromQuery(Name = "notch")][property: Description("`auto`, or a frequency in Hz. By default there is none.")] string? Notch,
    [FromQuery(Name = "reference")]
    [property: Description("`average`, `median`, `linked-ears` or a channel. By default, as recorded.")]
        string? Reference,
    [FromQuery(Name = "bad")][property: Description("A channel to interpolate. It may be repeated.")] string[]? Bad,
    [FromQuery(Name = "exclude")]
    [property: Description("With `ica`: the components to remove, with commas between, or `none`. By default, the confident artifacts.")]
        string? Exclude,
    [FromQuery(Name = "find_bad")][property: Description("Whether to look for bad channels.")] bool FindBad = false,
    [FromQuery(Name = "ica")][property: Description("Whether to unmix the recording.")] bool Ica = false,
    [FromQuery(Name = "reject")][property: Description("Whether to mark the 5 s epochs that would be rejected.")] bool Reject = false
)
{
    private const string ExcludeComment =
        "# The components under `exclude` are those of one recording. Delete that option before using this on others.\n";

    public CleaningOptions ToOptions() =>
        new()
        {
            HighPassHz = HighPass,
            LowPassHz = LowPass,
            Notch = !string.IsNullOrEmpty(Notch),
            NotchHz = ParseNotchHz(),
            FindBadChannels = FindBad,
            BadChannels = Bad ?? [],
            Reference = Reference,
            Ica = Ica,
            ExcludedComponents = ParseExcluded(),
            RejectEpochs = Reject,
        };

    /// <summary>Returns the text of a pipeline file with this cleaning.</summary>
    public string ToYaml() => (Exclude is null ? "" : ExcludeComment) + ToOptions().ToPipeline().ToYaml();

    private double? ParseNotchHz()
    {
        if (Notch is null or "" or "auto")
        {
            return null;
        }

        if (!double.TryParse(Notch, NumberStyles.Float, CultureInfo.InvariantCulture, out double hz))
        {
            throw new InvalidInputException($"`notch` takes auto or a frequency, and is {Quoted(Notch)}.");
        }

        return hz;
    }

    private List<int>? ParseExcluded()
    {
        if (Exclude is null)
        {
            return null;
        }

        if (!Ica)
        {
            throw new InvalidInputException("`exclude` needs `ica=true`.");
        }

        List<int> components = [];
        if (Exclude == "none")
        {
            return components;
        }

        foreach (string text in Exclude.Split(','))
        {
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out int number))
            {
                throw new InvalidInputException($"`exclude` takes numbers such as 0,3 or none, and is {Quoted(Exclude)}.");
            }

            components.Add(number);
        }

        return components;
    }
}
