[assembly: AssemblyFixture(typeof(NeuroML.Cli.Tests.Trained))]
