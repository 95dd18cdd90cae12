namespace NeuroML;

/// <summary>Decides which view each feature belongs to.</summary>
internal static class ViewAssignment
{
    public const string OtherView = "other";

    // A smaller family is more likely a table's column with a dot in its name, and would get a whole view's weight.
    private const int LeastFeaturesInFamily = 3;

    /// <summary>The name of each feature's view.</summary>
    public static string[] Of(TrainingSet data, IReadOnlyList<FeatureGroup> groups)
    {
        IReadOnlyList<string> features = data.Slots.Count > 0 ? data.Slots : [.. Enumerable.Repeat("", data.Width)];
        string?[] listed = new string?[features.Count];
        foreach (FeatureGroup group in groups)
        {
            foreach (string pattern in group.Features)
            {
                Array.ForEach(Matching(features, pattern, group), feature => listed[feature] ??= group.Name);
            }
        }

        FeatureNames names = new(data.Layout?.Channels ?? []);
        string[] families = [.. features.Select(feature => names.FamilyOf(feature) ?? OtherView)];
        Dictionary<string, int> sizes = families.Where((_, feature) => listed[feature] is null).CountBy(family => family).ToDictionary();
        return [.. families.Select((family, feature) => listed[feature] ?? (sizes[family] < LeastFeaturesInFamily ? OtherView : family))];
    }

    private static int[] Matching(IReadOnlyList<string> features, string pattern, FeatureGroup group)
    {
        int[] found = [.. Enumerable.Range(0, features.Count).Where(feature => Wildcard.Matches(pattern, features[feature]))];
        if (found.Length > 0)
        {
            return found;
        }

        string known = features.All(string.IsNullOrEmpty) ? "The feature column has no slot names" : $"There are: {Listed(features)}";
        throw new InvalidInputException($"`fusion`: the view {Quoted(group.Name)} lists {Quoted(pattern)}, which is no feature. {known}.");
    }
}
