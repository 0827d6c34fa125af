import groovy.sql.Sql

// Sql logs each failed statement, with the time of day, before it throws.
Sql.LOG.level = java.util.logging.Level.OFF

def sql = Sql.newInstance('jdbc:h2:mem:workshop')
sql.execute '''
    create table part (
        name varchar(20) primary key,
        shelf char(1) not null,
        price decimal(6, 2) not null,
        stock int not null,
        constraint in_stock check (stock >= 0)
    );
    insert into part values
        ('bolt', 'A', 0.20, 120), ('nut', 'A', 0.05, 300),
        ('hinge', 'B', 2.40, 8), ('latch', 'B', 3.75, 0)
'''
