using NeuroML.Deep;

namespace NeuroML.Tests;

public sealed partial class ConformanceTests
{
    private static System.Reflection.Assembly Tested => typeof(DeepCatalog).Assembly;

    private static Stage Small(Stage stage) =>
        stage switch
        {
            DqnOptions => new DqnOptions { Steps = 100, Inner = Small(new DnnOptions()) },
            DnnOptions => new DnnOptions { Epochs = 1, Layers = [8, 4] },
            TransformerOptions network => network with { Epochs = 1, Width = 8, Heads = 2 },
            GruTcnOptions => new GruTcnOptions { Epochs = 1, Width = 8 },
            MsCrnnOptions => new MsCrnnOptions
            {
                Epochs = 1,
                Filters = 2,
                Units = 4,
            },
            ShallowConvNetOptions => new ShallowConvNetOptions { Epochs = 1, Filters = 4 },
            TmnOptions => new TmnOptions
            {
                Epochs = 1,
                Size = 16,
                Width = 4,
            },
            _ => (NetworkOptions)stage with { Epochs = 1 },
        };

    private static Stage FeaturesFor(Stage stage) =>
        stage is EegNetOptions or ShallowConvNetOptions ? new SamplesStage { Seconds = 5 }
        : stage is MsCrnnOptions ? new WaveletPacketsStage { Steps = 3 }
        : new HjorthStage();
}
