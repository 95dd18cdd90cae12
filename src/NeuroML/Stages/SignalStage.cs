using NeuroML.Signal;

namespace NeuroML;

/// <summary>A stage that turns one recording into another, such as a filter.</summary>
public abstract record SignalStage : StatelessStage
{
    internal sealed override PipelineSection? Section => PipelineSection.Signal;

    /// <summary>
    /// How much it needs on either side of a span, if it works on margins too. One that judges or cuts the span itself does not, and ends
    /// them.
    /// </summary>
    internal virtual double? MarginSeconds => null;

    /// <summary>
    /// Prepares once for recordings of one layout. Throw <see cref="InvalidInputException"/> if the options do not suit it.
    /// </summary>
    protected abstract SignalPlan Plan(SignalLayout input);

    /// <summary>For one recording outside any data view.</summary>
    internal SignalPlan PlanFor(SignalLayout input) => Plan(input);

    internal sealed override SchemaShape Predict(SchemaShape input) => SignalMapping.Predict(this, input, writesSamples: true);

    internal sealed override Mapping Map(DataViewSchema input, Workspace workspace)
    {
        SignalLayout before = SignalLayout.Of(input)!;
        SignalPlan plan = Plan(before);
        SignalLayout after = plan.Output ?? before;
        bool epoched = EpochColumns.IsEpoched(input);
        if (epoched && (plan.ChangesLength || after.SampleRate != before.SampleRate))
        {
            throw new InvalidInputException($"`{Id}` changes the rate or the length, so it must come before the epochs are cut.");
        }

        return new SignalMapping(this, after, epoched, Apply).Over(StageInput.Columns(input), StageInput.Of, workspace);

        (Recording?, Epoch[]) Apply(StageRow row)
        {
            if (plan.Notice is not null)
            {
                row.Notice(plan.Notice);
            }

            Recording output =
                MarginSeconds is not null && row.Recording.Margins is { } margins ? row.Through(margins, plan.Apply) : plan.Apply(row);
            if (
                output.Channels.Count != after.Channels.Count
                || output.SampleRate != after.SampleRate
                || (epoched && output.Length != row.Recording.Length)
            )
            {
                throw new InvalidOperationException(
                    $"`{Id}` returned a recording that does not fit its plan's layout, or the epochs already cut."
                );
            }

            return output == row.Recording || double.IsFinite(Amplitude.PeakToPeak(output.Samples.Span))
                ? (output.WithLeadsOf(row.Recording), epoched ? row.EpochArray : EpochColumns.Whole(output))
                : throw new NoAnswerException($"`{Id}` gave values that are not finite. Check the file's units.");
        }
    }
}
