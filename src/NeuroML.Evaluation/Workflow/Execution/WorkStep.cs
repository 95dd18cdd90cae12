namespace NeuroML.Evaluation;

/// <summary>
/// Items of work that need nothing of each other, such as the recordings of a cohort or the splits of a cross-validation.
/// </summary>
/// <remarks>
/// A step keeps the result of each item that it has run. If an item runs in another process, the executor carries its result over with
/// <see cref="Export"/> and <see cref="Import"/>. All members may be called from several threads at once, for different items.
/// </remarks>
public abstract class WorkStep
{
    /// <summary>What the items are, as a plural that can stand in a file's name, such as <c>folds</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The number of items. They are numbered from 0.</summary>
    public abstract int Count { get; }

    /// <summary>A text that changes when the step's input files change. An executor that stores results uses it to tell old ones.</summary>
    public virtual string InputStamp => "";

    /// <summary>Names an item for a log.</summary>
    public virtual string Describe(int item) => Say($"item {item} of the {Name}");

    /// <summary>Does an item in this process, and keeps its result.</summary>
    public abstract void Run(int item);

    /// <summary>Returns the result of an item that has run, as text for another process of the same release.</summary>
    public virtual string Export(int item) => "";

    /// <summary>Takes over the result that another process has exported.</summary>
    public virtual void Import(int item, string result) { }
}
