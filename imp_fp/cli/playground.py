import click


@click.command()
def playground(): ...
