using NeuroML.Recordings;

namespace NeuroML;

/// <summary>Limits the threads of everything that NeuroML does within a piece of work, including loading and saving.</summary>
public static class WorkLimits
{
    /// <summary>The number of threads that the calling code may use.</summary>
    public static int Threads => Compute.Current.ThreadCount;

    /// <summary>Runs some work on the calling thread. The limits flow into the tasks and threads that it starts.</summary>
    /// <param name="threads">The most threads to use. Null is one for each processor.</param>
    /// <param name="work">The work to do.</param>
    /// <param name="cancellation">Stops NeuroML's methods within the work, also those that take no token, such as <c>Fit</c>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The number of threads is below 1.</exception>
    public static void Run(int? threads, Action work, CancellationToken cancellation = default)
    {
        Compute limits = Compute.Current.CancelledBy(cancellation);
        if (threads is { } most)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(most, 1, nameof(threads));
            limits = limits.Limited(most);
        }

        limits.Run(work);
    }

    /// <summary>Runs some work in which NeuroML opens only some files, as a server must, since a header can name others.</summary>
    /// <param name="mayRead">Tells whether the file at a path may be opened.</param>
    /// <param name="work">The work to do. Opening any other file within it throws an <see cref="InvalidInputException"/>.</param>
    public static T RestrictFiles<T>(Func<string, bool> mayRead, Func<T> work)
    {
        Func<string, bool>? outer = Compute.Current.MayRead;
        Compute limits = Compute.Current with { MayRead = path => mayRead(path) && (outer is null || outer(path)) };
        return limits.Run(work);
    }
}
