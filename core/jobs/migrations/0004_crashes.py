from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("jobs", "0003_workers")]

    operations = [
        migrations.AddField(
            model_name="job",
            name="crashes",
            field=models.PositiveIntegerField(db_default=0, default=0),
        ),
        migrations.AddIndex(
            model_name="job",
            index=models.Index(
                condition=models.Q(("leased_until__isnull", False)),
                fields=["leased_until"],
                name="job_leased",
            ),
        ),
    ]
