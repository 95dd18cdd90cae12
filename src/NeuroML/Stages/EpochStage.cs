namespace NeuroML;

/// <summary>A stage that decides which epochs are kept. The others count as rejected.</summary>
public abstract record EpochStage : StatelessStage
{
    internal sealed override PipelineSection? Section => PipelineSection.Signal;

    /// <summary>Whether it makes the epochs, rather than choosing among them.</summary>
    internal virtual bool Cuts => false;

    /// <summary>Returns the epochs to keep, or throws <see cref="NoAnswerException"/>. It is called from several threads.</summary>
    protected abstract IEnumerable<Epoch> Keep(StageRow row);

    /// <summary>For one recording outside any data view.</summary>
    internal Epoch[] Kept(StageRow row) => [.. Keep(row)];

    internal sealed override SchemaShape Predict(SchemaShape input) => SignalMapping.Predict(this, input, writesSamples: false);

    internal sealed override Mapping Map(DataViewSchema input, Workspace workspace)
    {
        if (EpochColumns.IsEpoched(input) == Cuts)
        {
            throw new InvalidInputException(
                Cuts ? "The epochs are cut twice. Keep one `epoch` stage." : $"`{Id}` needs epochs. Put `epoch` before it."
            );
        }

        return new SignalMapping(this, null, true, row =>
            (null, Keep(row).ToArray() is [_, ..] kept ? kept : throw new NoAnswerException($"`{Id}` kept no epoch."))
        ).Over(StageInput.Columns(input), StageInput.Of, workspace);
    }
}
