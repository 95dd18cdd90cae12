using Mono.Cecil;

namespace NeuroML.Deep.Tests;

public sealed class ScalarTests
{
    [Fact]
    public void No_call_makes_a_scalar_that_could_be_freed_while_libtorch_reads_it()
    {
        using DefaultAssemblyResolver neighbours = new();
        neighbours.AddSearchDirectory(AppContext.BaseDirectory);
        using ModuleDefinition deep = ModuleDefinition.ReadModule(
            typeof(Scalars).Assembly.Location,
            new() { AssemblyResolver = neighbours }
        );

        Assert.Equal(
            "",
            string.Join(
                '\n',
                deep.GetTypes()
                    .Where(type => !type.FullName.Contains(nameof(Scalars), StringComparison.Ordinal))
                    .SelectMany(type => type.Methods)
                    .SelectMany(own =>
                        Called(own)
                            .Where(called => MakesScalar(called, []))
                            .Select(called => $"{own.DeclaringType.Name}.{own.Name}: {called}")
                    )
                    .Distinct()
            )
        );
    }

    // A module's factory stands for its forward pass.
    private static IEnumerable<MethodDefinition> Called(MethodDefinition method) =>
        (method.Body?.Instructions ?? [])
            .Select(step => step.Operand)
            .OfType<MethodReference>()
            .Where(called => called.DeclaringType.Scope.Name.StartsWith("TorchSharp", StringComparison.Ordinal))
            .Select(called => called.Resolve())
            .SelectMany(called =>
                called.IsStatic && called.ReturnType.Namespace == "TorchSharp.Modules"
                    ? called.ReturnType.Resolve().Methods.Where(own => own.Name == "forward")
                    : [called]
            );

    private static bool MakesScalar(MethodDefinition method, HashSet<MethodDefinition> seen) =>
        seen.Add(method) && (method.ReturnType.FullName == "TorchSharp.Scalar" || Called(method).Any(called => MakesScalar(called, seen)));
}
