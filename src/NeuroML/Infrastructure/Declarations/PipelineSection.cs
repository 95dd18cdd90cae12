namespace NeuroML;

internal enum PipelineSection
{
    Signal,
    Features,
    Model,
}
