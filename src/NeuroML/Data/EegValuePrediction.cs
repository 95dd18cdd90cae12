namespace NeuroML;

/// <summary>A regression model's answer for one recording, as the output class of a <c>PredictionEngine</c>.</summary>
/// <remarks>ML.NET gives a regression one score and a classifier several, so one class cannot be bound to both.</remarks>
public sealed class EegValuePrediction
{
    /// <summary>The predicted value, or NaN if the recording could not be scored.</summary>
    [ColumnName(ColumnNames.Score)]
    public float Value { get; set; }

    /// <summary>The low limit of the prediction interval, or NaN if there is no value or the model has no interval.</summary>
    [ColumnName(ColumnNames.ScoreLow)]
    public float Low { get; set; }

    /// <summary>The high limit of the prediction interval, or NaN if there is no value or the model has no interval.</summary>
    [ColumnName(ColumnNames.ScoreHigh)]
    public float High { get; set; }

    /// <summary><c>ok</c>, or <c>no answer: </c> and the reason.</summary>
    public string Status { get; set; } = "";

    /// <summary>Reasons to trust the answer less, such as interpolated channels.</summary>
    public string[] Warnings { get; set; } = [];

    /// <summary>What was done as a matter of course, such as resampling, or rejecting a few epochs.</summary>
    public string[] Notices { get; set; } = [];
}
