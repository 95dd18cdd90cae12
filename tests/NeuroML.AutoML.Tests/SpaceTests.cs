namespace NeuroML.AutoML.Tests;

public sealed class SpaceTests
{
    [Fact]
    public void Every_option_of_the_built_in_space_gives_a_pipeline() =>
        Assert.Equal(
            SearchSpace.BuiltIn.Names,
            SearchSpace.Parse(File.ReadAllText(Repository.PathOf("pipelines/search/built-in.yaml"))).Names
        );

    [Fact]
    public void A_choice_starts_at_its_first_option_and_may_add_no_stage_or_several()
    {
        Family family = Assert.Single(
            SearchSpace
                .Parse(
                    "signal:\n  - one-of: [none, [notch, average-reference]]\n  - epoch: { one-of: [5, 10, 2] }\nfeatures: "
                        + "hjorth\nmodel: logistic"
                )
                .Families
        );
        Assert.Equal([2, 3], family.Sizes);
        Assert.Equal(
            Pipeline.Parse("signal: { epoch: 5 }\nfeatures: hjorth\nmodel: logistic").ToYaml(),
            family.Create(family.Start).ToYaml()
        );
        Assert.Equal(
            Pipeline.Parse("signal: [notch, average-reference, { epoch: 2 }]\nfeatures: hjorth\nmodel: logistic").ToYaml(),
            family.Create([1, 0]).ToYaml()
        );
    }

    [Fact]
    public void A_file_and_a_program_can_narrow_and_extend_it()
    {
        SearchSpace space = SearchSpace.Parse("signal: [notch]\nmodel: extra-trees\nsearch: [riemann, { name: mine, features: psd }]");
        Assert.Equal(["riemann", "mine"], space.Names);
        Assert.All(space.Families, family => Assert.Equal(["notch"], family.Create(family.Start).Signal.Select(stage => stage.Id)));
        Assert.Equal(
            ["voting", "entropy"],
            SearchSpace.BuiltIn.Only("entropy", "maps").Without("maps").With(SearchSpace.Load("voting")).Names
        );
        Assert.Contains("Did you mean `maps`?", Assert.Throws<InvalidInputException>(() => SearchSpace.BuiltIn.Only("map")).Message);
    }

    [Theory]
    [InlineData("search: [rieman]", "line 1: 'rieman' is not a built-in family. Did you mean `riemann`?")]
    [InlineData("search: []", "at least one family")]
    [InlineData("search: [maps, built-in]", "its own name")]
    [InlineData("search: [{ features: hjorth, model: logistic }]", "needs a `name`")]
    [InlineData("features: hjorth", "needs a `model`")]
    [InlineData("features: hjorth\nmodel:\n  extra-trees: { one-of: [10, 0] }", "line 3: `trees` must be from 1")]
    [InlineData("features: { one-of: [hjorth, { psd: { low: { one-of: [1, 2] } } }] }\nmodel: logistic", "cannot hold another")]
    public void A_fault_is_found_before_the_search(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidInputException>(() => SearchSpace.Parse(yaml)).Message);

    [Fact]
    public void A_search_is_no_pipeline_to_train() =>
        Assert.Contains(
            "neuroml auto",
            Assert.Throws<InvalidInputException>(() => Pipeline.Parse("features: { one-of: [hjorth, psd] }")).Message
        );
}
