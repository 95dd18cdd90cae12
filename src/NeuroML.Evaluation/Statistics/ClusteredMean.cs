namespace NeuroML.Evaluation;

/// <summary>The mean of some rows' values, with a standard error in which each subject is one cluster.</summary>
internal sealed record ClusteredMean(double Mean, double StandardError, int Subjects)
{
    public static ClusteredMean Of((string Subject, double Value)[] rows)
    {
        double mean = rows.Average(row => row.Value);

        // A subject's rows are not independent, so their residuals are added before they are squared.
        double[] residuals = [.. rows.GroupBy(row => row.Subject).Select(subject => subject.Sum(row => row.Value - mean))];
        int subjects = residuals.Length;
        double squares = residuals.Sum(residual => residual * residual) * subjects / Math.Max(1, subjects - 1);
        return new ClusteredMean(mean, Math.Sqrt(squares) / rows.Length, subjects);
    }
}
