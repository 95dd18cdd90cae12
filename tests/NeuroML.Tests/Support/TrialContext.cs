using System.Reflection;

namespace NeuroML.Tests;

/// <summary>Does to a context what <c>AutoMLExperiment</c> does, through a method that ML.NET shows only to its own packages.</summary>
public static class TrialContext
{
    public static void Cancel(MLContext ml) =>
        typeof(MLContext)
            .GetMethod("CancelExecution", BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public)!
            .Invoke(ml, null);
}
