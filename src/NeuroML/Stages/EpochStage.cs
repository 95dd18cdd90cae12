namespace NeuroML;

/// <summary>A stage that decides which epochs are kept. The others count as rejected.</summary>
public abstract record EpochStage : StatelessStage
{
    internal sealed override PipelineSection? Section => PipelineSection.Signal;

    /// <summary>Whether the stage makes the epochs, rather than choosing among them.</summary>
    internal virtual bool Cuts => false;

    /// <summary>Returns the epochs to keep, or throws <see cref="NoAnswerException"/>. It is called from several threads.</summary>
    protected abstract IEnumerable<Epoch> Keep(StageRow row);

    /// <summary>Runs the stage on one recording outside any data view.</summary>
    internal Epoch[] Kept(StageRow row) => [.. Keep(row)];

    internal sealed override SchemaShape OutputShape(SchemaShape input) => SignalMapping.OutputShape(this, input, writesSamples: false);

    internal sealed override Mapping Map(DataViewSchema input, Workspace workspace)
    {
        bool isEpoched = EpochColumns.IsEpoched(input);
        if (Cuts && isEpoched)
        {
            throw new InvalidInputException("The epochs are cut twice. Keep one `epoch` stage.");
        }

        if (!Cuts && !isEpoched)
        {
            throw new InvalidInputException($"`{Id}` needs epochs. Put `epoch` before it.");
        }

        SignalMapping mapping = new(this, layout: null, isEpoched: true, Apply);
        return mapping.Over(StageInput.Columns(input), StageInput.Of, workspace);
    }

    private (Recording? Signal, Epoch[] Epochs) Apply(StageRow row)
    {
        Epoch[] kept = Kept(row);
        if (kept.Length == 0)
        {
            throw new NoAnswerException($"`{Id}` kept no epoch.");
        }

        return (Signal: null, kept);
    }
}
