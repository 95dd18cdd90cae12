namespace NeuroML;

/// <summary>The three lists of stages in a pipeline file.</summary>
internal enum PipelineSection
{
    Signal,
    Features,
    Model,
}
