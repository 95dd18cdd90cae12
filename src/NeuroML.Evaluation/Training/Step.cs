namespace NeuroML.Evaluation;

/// <summary>The progress of one named step of a run.</summary>
internal sealed class Step(IProgress<(string Step, double Done)>? progress, string name) : IProgress<double>
{
    /// <summary>Whether its jobs run one after another, to save memory.</summary>
    public bool IsSequential { get; init; }

    public void Report(double value) => progress?.Report((name, value));

    /// <summary>As <see cref="Compute.Map"/>. A job that trains networks counts bit by bit, and any other once it is done.</summary>
    public T[] Map<T>(int count, Func<int, T> job)
    {
        const double MostUnfinished = 0.9;
        double[] shares = new double[count];
        Report(0);
        return IsSequential ? [.. Enumerable.Range(0, count).Select(RunAlone)] : Compute.Current.Map(count, Run);

        // The collector would let the heap grow by several jobs' garbage before it looked at such long-lived arrays.
        T RunAlone(int index)
        {
            GC.Collect();
            return Run(index);
        }

        T Run(int index)
        {
            T result = (
                Compute.Current with
                {
                    Advance = share => Set(index, Math.Min(MostUnfinished, shares[index] + (MostUnfinished * share))),
                }
            ).Run(() => job(index));
            Set(index, 1);
            return result;
        }

        void Set(int index, double share)
        {
            lock (shares)
            {
                shares[index] = share;
                Report(shares.Average());
            }
        }
    }
}
