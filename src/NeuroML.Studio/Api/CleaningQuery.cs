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
    /// <summary>The stages before ICA.</summary>
    public Stage[] Filters() =>
        Checked(
            Notch switch
            {
                null or "" => null,
                "auto" => new NotchStage(),
                _ => new NotchStage
                {
                    Hz = double.TryParse(Notch, NumberStyles.Float, CultureInfo.InvariantCulture, out double hz)
                        ? hz
                        : throw new InvalidInputException($"`notch` takes auto or a frequency, and is {Quoted(Notch)}."),
                },
            },
            (HighPass is 0 ? null : HighPass, LowPass) switch
            {
                ({ } low, { } high) => new BandPassStage { LowHz = low, HighHz = high },
                ({ } low, null) => new HighPassStage { LowHz = low },
                (null, { } high) => new LowPassStage { HighHz = high },
                _ => null,
            },
            FindBad || Bad is [_, ..] ? new RepairChannelsStage { Find = FindBad, Channels = Bad is [_, ..] ? Bad : null } : null,
            string.IsNullOrEmpty(Reference) ? null : new ReferenceStage { To = [Reference] }
        );

    public IcaStage? Unmixing() =>
        !Ica
            ? (Exclude is null ? null : throw new InvalidInputException("`exclude` needs `ica=true`."))
            : (IcaStage)
                Checked(
                    new IcaStage
                    {
                        Exclude =
                            Exclude is null ? null
                            : Exclude == "none" ? []
                            :
                            [
                                .. Exclude
                                    .Split(',')
                                    .Select(text =>
                                        int.TryParse(text, CultureInfo.InvariantCulture, out int number)
                                            ? number
                                            : throw new InvalidInputException(
                                                $"`exclude` takes numbers such as 0,3 or none, and is {Quoted(Exclude)}."
                                            )
                                    ),
                            ],
                    }
                )[0];

    public Stage[] Epochs() => Checked(new CutEpochsStage(), Reject ? new RejectEpochsStage() : null);

    /// <summary>With the features and the model of the default preset, so that it can be trained as it is.</summary>
    public string ToYaml()
    {
        Pipeline usual = Pipeline.Load(Pipeline.Default);
        return (
                Exclude is null
                    ? ""
                    : "# The components under `exclude` are those of one recording. Delete that option before using this on others.\n"
            ) + new Pipeline("studio", [.. Filters(), .. Checked(Unmixing()), .. Epochs()], usual.Features, usual.Model, null).ToYaml();
    }

    private static Stage[] Checked(params Stage?[] stages)
    {
        Stage[] present = [.. stages.OfType<Stage>()];
        Array.ForEach(present, stage => StageDescriptor.Of(stage).Check(stage));
        return present;
    }
}
