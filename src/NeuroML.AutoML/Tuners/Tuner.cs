namespace NeuroML.AutoML;

/// <summary>How a search chooses its trials once the portfolio has been tried.</summary>
public enum Tuner
{
    /// <summary>Small steps from each family's best, in the families where a gain is likely to be cheapest (Wang et al. 2021).</summary>
    CostFrugal,

    /// <summary>Any pipeline of any family.</summary>
    Random,

    /// <summary>Options that are commoner among the best trials than among the others (Bergstra et al. 2011).</summary>
    Bayesian,
}
