namespace NeuroML;

/// <summary>A stage that turns one recording into another, such as a filter.</summary>
public abstract record SignalStage : StatelessStage
{
    internal sealed override PipelineSection? Section => PipelineSection.Signal;

    /// <summary>
    /// The seconds that the stage needs on either side of a span to settle in. It is null for a stage that judges or cuts the span
    /// itself, and the margins are dropped at such a stage.
    /// </summary>
    internal virtual double? MarginSeconds => null;

    /// <summary>
    /// Prepares once for recordings of one layout. Throw <see cref="InvalidInputException"/> if the options do not suit it.
    /// </summary>
    protected abstract SignalPlan Plan(SignalLayout input);

    /// <summary>Returns the plan, to run the stage on one recording outside any data view.</summary>
    internal SignalPlan PlanFor(SignalLayout input) => Plan(input);

    internal sealed override SchemaShape OutputShape(SchemaShape input) => SignalMapping.OutputShape(this, input, writesSamples: true);

    internal sealed override Mapping Map(DataViewSchema input, Workspace workspace)
    {
        SignalLayout before = SignalLayout.Of(input)!;
        SignalPlan plan = Plan(before);
        SignalLayout after = plan.Output ?? before;
        bool isEpoched = EpochColumns.IsEpoched(input);
        if (isEpoched && (plan.ChangesLength || after.SampleRate != before.SampleRate))
        {
            throw new InvalidInputException($"`{Id}` changes the rate or the length, so it must come before the epochs are cut.");
        }

        SignalMapping mapping = new(this, after, isEpoched, row => Apply(row, plan, after, isEpoched));
        return mapping.Over(StageInput.Columns(input), StageInput.Of, workspace);
    }

    private (Recording? Signal, Epoch[] Epochs) Apply(StageRow row, SignalPlan plan, SignalLayout layout, bool isEpoched)
    {
        if (plan.Notice is not null)
        {
            row.Notice(plan.Notice);
        }

        Margins? margins = MarginSeconds is null ? null : row.Recording.Margins;
        Recording output = margins is null ? plan.Apply(row) : row.Through(margins, plan.Apply);

        bool fitsLayout = output.Channels.Count == layout.Channels.Count && output.SampleRate == layout.SampleRate;
        if (!fitsLayout || (isEpoched && output.Length != row.Recording.Length))
        {
            throw new InvalidOperationException(
                $"`{Id}` returned a recording that does not fit its plan's layout, or the epochs already cut."
            );
        }

        if (output != row.Recording && !output.IsFinite())
        {
            throw new NoAnswerException($"`{Id}` gave values that are not finite. Check the file's units.");
        }

        return (output.WithLeadsOf(row.Recording), isEpoched ? row.EpochArray : EpochColumns.Whole(output));
    }
}
